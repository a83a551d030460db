package bracket.runtime.lp;

import bracket.compiler.program.Column;
import bracket.compiler.program.Columns;
import bracket.compiler.program.ListedColumns;
import bracket.compiler.program.Part;
import bracket.compiler.program.Program;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.program.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Solves a block-angular program part by part (Dantzig and Wolfe 1960). A small master program has
 * the linking rows; each of its columns is a solution of every part in a group, and pricing it
 * solves those parts. Every part's answer and the master's are verified.
 */
final class Decomposition implements Columns {
  private final Program program;
  private final List<PartSolver> parts;
  private final int firstLink;
  private final int links;

  /** More linking rows need more groups, whose solutions the master can mix separately. */
  private final int groups;

  private final IdentityHashMap<Column, Proposal> proposals = new IdentityHashMap<>();

  private record Proposal(int group, List<Solution> solutions) {}

  Decomposition(Program program, Collection<int[]> known) {
    this.program = program;
    parts =
        Part.of(program).stream().map(part -> new PartSolver(part, program.unit(), known)).toList();
    firstLink = parts.stream().mapToInt(solver -> solver.part().rows().size()).sum();
    links = program.rows().size() - firstLink;
    groups = Math.max(1, Math.min(parts.size(), links / 2));
  }

  Solution solve() {
    double[] none = new double[links];
    for (PartSolver solver : parts) {
      Solution own = solver.solve(1, none, firstLink);
      if (!own.isFeasible()) {
        double[] proof = new double[program.rows().size()];
        System.arraycopy(own.prices(), 0, proof, solver.part().places()[0], own.prices().length);
        return Solution.infeasible(proof);
      }
    }
    List<Column> others =
        program.sources().stream()
            .filter(source -> !(source instanceof Part))
            .flatMap(source -> source.listed(Integer.MAX_VALUE).orElseThrow().stream())
            .toList();
    List<Row> rows = new ArrayList<>(program.rows().subList(firstLink, firstLink + links));
    rows.addAll(
        Collections.nCopies(
            groups,
            new Row("parts", true, others.stream().anyMatch(Decomposition::isScale) ? 0 : 1, -1)));
    IdentityHashMap<Column, Column> originals = new IdentityHashMap<>();
    List<Column> listed = new ArrayList<>(cheapest(1, new double[rows.size()], 1));
    for (Column column : others) {
      double[] entries = Arrays.copyOfRange(dense(column), firstLink, firstLink + rows.size());
      Arrays.fill(entries, links, entries.length, isScale(column) ? -1 : 0);
      listed.add(Column.named(column.name(), column.cost(), entries));
      originals.put(listed.get(listed.size() - 1), column);
    }
    return whole(
        Solver.quickly(
            new Program(rows, List.of(new ListedColumns(listed), this), 1, program.unit())),
        originals);
  }

  private double[] dense(Column column) {
    double[] dense = new double[program.rows().size()];
    column.addTo(dense, 1);
    return dense;
  }

  private static boolean isScale(Column column) {
    return column.name().equals(ProgramBuilder.SCALE);
  }

  private List<PartSolver> group(int group) {
    return parts.subList(group * parts.size() / groups, (group + 1) * parts.size() / groups);
  }

  @Override
  public List<Column> cheapest(double costWeight, double[] prices, int most) {
    List<Column> columns = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      double[] entries = new double[links + groups];
      entries[links + group] = 1;
      double cost = 0;
      List<Solution> solutions = new ArrayList<>();
      for (PartSolver solver : group(group)) {
        Part part = solver.part();
        Solution own = solver.solve(costWeight, prices, firstLink).orFail();
        solutions.add(own);
        for (int j = 0; j < own.amounts().length; j++) {
          Column column = own.columns().get(j);
          double amount = part.mass() * own.amounts()[j];
          cost += amount * column.cost();
          for (int k = 0; k < column.rows().length; k++) {
            if (column.rows()[k] >= part.rows().size()) {
              entries[part.places()[column.rows()[k]] - firstLink] += amount * column.values()[k];
            }
          }
        }
      }
      columns.add(Column.named("parts", cost, entries));
      proposals.put(columns.get(group), new Proposal(group, solutions));
    }
    return columns;
  }

  @Override
  public Optional<List<Column>> listed(int limit) {
    return Optional.empty();
  }

  /** The master's answer in the whole program's rows and columns. */
  private Solution whole(Solution master, IdentityHashMap<Column, Column> originals) {
    double[] prices = new double[program.rows().size()];
    System.arraycopy(master.prices(), 0, prices, firstLink, links);
    for (PartSolver solver : parts) {
      double[] own = solver.solve(master.isFeasible() ? 1 : 0, master.prices(), firstLink).prices();
      System.arraycopy(own, 0, prices, solver.part().places()[0], own.length);
    }
    if (!master.isFeasible()) {
      return Solution.infeasible(prices);
    }
    List<Column> columns = new ArrayList<>();
    DoubleStream.Builder amounts = DoubleStream.builder();
    for (int j = 0; j < master.amounts().length; j++) {
      Proposal proposal = proposals.get(master.columns().get(j));
      if (proposal == null) {
        columns.add(Objects.requireNonNull(originals.get(master.columns().get(j))));
        amounts.add(master.amounts()[j]);
        continue;
      }
      for (int p = 0; p < proposal.solutions.size(); p++) {
        Part part = group(proposal.group).get(p).part();
        Solution own = proposal.solutions.get(p);
        for (int k = 0; k < own.amounts().length; k++) {
          columns.add(part.place(own.columns().get(k)));
          amounts.add(master.amounts()[j] * part.mass() * own.amounts()[k]);
        }
      }
    }
    return Solution.optimal(columns, amounts.build().toArray(), prices);
  }
}
