/** Leads a plan through the modules, for the commands and the Java API. */
@NullMarked
package bracket.pipeline;

import org.jspecify.annotations.NullMarked;
