package bracket.pipeline;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A request that cannot be met, with its whole message: a faulty plan, or a file out of reach. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RefusedException(String message) {
    super(message);
  }

  /** Words a failure to read or write a file. */
  public static RefusedException of(Path path, String doing, IOException cause) {
    String why =
        cause instanceof NoSuchFileException
            ? "there is no such file or folder"
            : cause instanceof AccessDeniedException
                ? "permission is denied"
                : cause instanceof FileAlreadyExistsException e
                    ? e.getFile() + " is a file, not a folder"
                    : cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return new RefusedException(path + ": error: cannot " + doing + ": " + why);
  }
}
