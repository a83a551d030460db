package bracket.compiler.types;

/**
 * What a program sees of a response type.
 *
 * @param cells the cell that it shows in each arm, numbered across all arms
 * @param features the value of each feature
 */
public record Profile(int[] type, int[] cells, double[] features) {}
