package bracket.lsp;

import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What fits at a place: some of the language's words, and the plan's names of some kinds. */
record Offer(List<String> words, Set<Statement.Namespace> kinds, boolean onlyCovariates) {
  static final Offer NOTHING = names();
  static final Offer COVARIATES = new Offer(List.of(), Set.of(Statement.Namespace.VALUE), true);

  static Offer words(Collection<String> words) {
    return new Offer(List.copyOf(words), Set.of(), false);
  }

  static Offer names(Statement.Namespace... kinds) {
    return new Offer(List.of(), Set.of(kinds), false);
  }

  Offer and(Collection<String> more) {
    return new Offer(
        Stream.concat(words.stream(), more.stream()).distinct().toList(), kinds, onlyCovariates);
  }

  boolean admits(Statement.Named named) {
    return kinds.contains(named.kind().namespace())
        && (!onlyCovariates
            || (named instanceof Statement.Declaration variable
                && variable.role() == Role.COVARIATE));
  }
}
