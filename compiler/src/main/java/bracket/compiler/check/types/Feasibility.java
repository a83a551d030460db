package bracket.compiler.check.types;

import bracket.compiler.program.Program;

/** Whether a program has a solution. The compiler has no solver, so it is lent this. */
@FunctionalInterface
public interface Feasibility {
  boolean isFeasible(Program program);
}
