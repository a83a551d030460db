package bracket.lsp;

import bracket.grammar.tree.Statement;

/** What a name can stand for. One name may be given once in each kind. */
enum Kind {
  /** A variable, a block of columns or a stratum. */
  VALUE,
  ASSUMPTION,
  SCENARIO,
  RESULT;

  static Kind of(Statement.Named statement) {
    if (statement instanceof Statement.Declaration
        || statement instanceof Statement.ColumnBlock
        || statement instanceof Statement.Stratum) {
      return VALUE;
    } else if (statement instanceof Statement.Assume) {
      return ASSUMPTION;
    }
    return statement instanceof Statement.Scenario ? SCENARIO : RESULT;
  }
}
