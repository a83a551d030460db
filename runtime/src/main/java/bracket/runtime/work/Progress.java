package bracket.runtime.work;

/** Told how long work is going. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (task, done, total) -> {};

  void update(String task, int done, int total);
}
