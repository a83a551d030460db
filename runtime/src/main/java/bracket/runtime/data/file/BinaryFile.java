package bracket.runtime.data.file;

import bracket.compiler.model.FileFormat;
import bracket.runtime.table.DataError;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** An open file of a statistics program, and the words for what can go wrong in reading it. */
record BinaryFile(Input input, FileFormat format, FileChannel channel) {
  interface Opener {
    Rows open(BinaryFile file) throws IOException;
  }

  static Rows open(Input input, FileFormat format, Opener opener) {
    try {
      BinaryFile file = new BinaryFile(input, format, FileChannel.open(input.file()));
      try {
        return opener.open(file);
      } catch (IOException | DataError e) {
        file.close();
        throw e instanceof IOException cause ? file.failure(cause) : (DataError) e;
      }
    } catch (IOException e) {
      throw input.failure(e);
    }
  }

  /** The error for a file that ends too soon, with what tells so. */
  static EOFException truncated(Cursor in, String evidence) {
    return new EOFException(
        "it ends after " + (in.position() + in.remaining()) + " bytes, " + evidence);
  }

  Cursor cursor() throws IOException {
    return new Cursor(channel, Input.BUFFER, ByteOrder.LITTLE_ENDIAN);
  }

  DataError failure(IOException cause) {
    return failure(input.name(), cause);
  }

  DataError failure(String place, IOException cause) {
    if (!(cause instanceof EOFException || cause instanceof Damaged)) {
      return input.failure(cause);
    }
    return new DataError(
        place,
        format.description().replaceFirst("an?", "this")
            + (cause instanceof Damaged ? " is damaged" : " is truncated")
            + (cause.getMessage() == null ? "" : ": " + cause.getMessage()),
        "copy or save it again");
  }

  void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw input.failure(e);
    }
  }
}
