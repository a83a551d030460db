/** The language server, which gives editors Bracket's checks, words and layout. */
@NullMarked
package bracket.lsp;

import org.jspecify.annotations.NullMarked;
