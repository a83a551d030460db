package bracket.compiler.check.types;

import bracket.compiler.program.Program;

/** Whether a program has a solution. The compiler has no solver, so the caller supplies this. */
@FunctionalInterface
public interface Feasibility {
  boolean isFeasible(Program program);
}
