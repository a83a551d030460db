package bracket.pipeline;

import bracket.reports.exports.Export;
import bracket.runtime.results.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Where a run's exports go. */
public final class ExportFiles {
  private ExportFiles() {}

  /** Names that would be one file, even where case is ignored, are numbered apart. */
  public static Map<Path, String> of(Results results, Set<Export> forms, Path folder) {
    Map<Path, String> files = new LinkedHashMap<>();
    for (Export form : forms) {
      Set<String> taken = new HashSet<>();
      for (Export.Item item : form.of(results)) {
        String stem = Output.fileName(item.name());
        String name = stem;
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
          name = stem + "-" + n;
        }
        files.put(folder.resolve(form.folder()).resolve(name + "." + form.ending()), item.text());
      }
    }
    return files;
  }

  /** Refuses to write over the data, which may well be called results.csv. */
  public static void spare(Path data, Set<Path> files) {
    for (Path file : files) {
      try {
        if (Files.exists(file) && Files.exists(data) && Files.isSameFile(file, data)) {
          throw new RefusedException(
              "error: "
                  + file
                  + " is the data file, and would be overwritten\n"
                  + "  choose another folder with --out");
        }
      } catch (IOException e) {
        throw RefusedException.of(file, "write", e);
      }
    }
  }

  /**
   * Other files in the export folders than the {@code known} ones: their numbers may be out of
   * date.
   */
  public static List<Path> leftOver(Path folder, Set<Path> known) {
    List<Path> found = new ArrayList<>();
    for (Export form : Export.values()) {
      Path place = folder.resolve(form.folder());
      String[] names = place.toAbsolutePath().toFile().list();
      for (String name : names == null ? new String[0] : names) {
        if (form == Export.CSV ? name.equals("results.csv") : name.endsWith("." + form.ending())) {
          found.add(place.resolve(name));
        }
      }
    }
    List<Path> places = known.stream().map(file -> file.toAbsolutePath().normalize()).toList();
    found.removeIf(file -> places.contains(file.toAbsolutePath().normalize()));
    Collections.sort(found);
    return found;
  }
}
