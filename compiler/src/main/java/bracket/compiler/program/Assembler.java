package bracket.compiler.program;

import java.util.List;

/** Lays out the rows and columns of programs, for given assumptions and data. */
interface Assembler {
  /**
   * The program for the least value of a form or, if {@code sign} is negative, the greatest.
   * Besides the assumptions' rows it has some {@code before} and some {@code after} them.
   */
  Program assemble(
      CellRows cells,
      List<Requirement> before,
      List<Requirement> after,
      LinearForm objective,
      int sign);

  /** See {@link ProgramBuilder#nullHypothesis}. */
  Program hypothesis(List<Requirement> after);

  Scaling scaling(LinearForm form);
}
