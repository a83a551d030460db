package bracket.runtime.lp;

import java.util.Arrays;

/** A vector's entries that are not zero, in any order. */
final class SparseVector {
  int[] places = new int[4];
  double[] values = new double[4];
  int size;

  void add(int place, double value) {
    if (size == places.length) {
      places = Arrays.copyOf(places, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    places[size] = place;
    values[size++] = value;
  }

  /** Takes out the entry at a place and returns it; zero if there is none. */
  double remove(int place) {
    for (int k = 0; k < size; k++) {
      if (places[k] == place) {
        double value = values[k];
        places[k] = places[--size];
        values[k] = values[size];
        return value;
      }
    }
    return 0;
  }

  void addTo(double[] dense, double multiple) {
    for (int k = 0; multiple != 0 && k < size; k++) {
      dense[places[k]] += multiple * values[k];
    }
  }

  double dot(double[] dense) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += values[k] * dense[places[k]];
    }
    return sum;
  }
}
