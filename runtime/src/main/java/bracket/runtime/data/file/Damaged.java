package bracket.runtime.data.file;

import java.io.IOException;

/** A file that has all its bytes, but not the ones that the format prescribes. */
final class Damaged extends IOException {
  private static final long serialVersionUID = 1L;

  Damaged(Cursor at, String what) {
    super(what + " near byte " + at.position());
  }
}
