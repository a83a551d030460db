/** Searches, counts and lists response types without enumerating them. */
@NullMarked
package bracket.compiler.types;

import org.jspecify.annotations.NullMarked;
