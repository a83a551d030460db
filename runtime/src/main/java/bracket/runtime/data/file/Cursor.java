package bracket.runtime.data.file;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Reads a binary file at any place, through a window. Past the end it throws EOFException. */
final class Cursor {
  private final FileChannel channel;
  private final long size;
  private final ByteBuffer window;
  private long windowStart;
  private long position;

  Cursor(FileChannel channel, int windowSize, ByteOrder order) throws IOException {
    this.channel = channel;
    size = channel.size();
    window = ByteBuffer.allocate(windowSize).order(order).limit(0);
  }

  /** Another cursor on the same file, at the same place. */
  Cursor fork(int windowSize) throws IOException {
    Cursor other = new Cursor(channel, windowSize, window.order());
    other.position = position;
    return other;
  }

  void order(ByteOrder order) {
    window.order(order);
  }

  ByteOrder order() {
    return window.order();
  }

  long position() {
    return position;
  }

  long remaining() {
    return size - position;
  }

  void seek(long place) throws EOFException {
    if (place < 0 || place > size) {
      throw new EOFException();
    }
    position = place;
  }

  void skip(long length) throws EOFException {
    seek(length < 0 ? -1 : position + length);
  }

  /** Brings the next bytes into the window, as many as fit, and says where in it they start. */
  int fetch(int length) throws IOException {
    if (length > remaining()) {
      throw new EOFException();
    }
    if (position < windowStart
        || position + Math.min(length, window.capacity()) > windowStart + window.limit()) {
      windowStart = position;
      window.clear().limit((int) Math.min(window.capacity(), remaining()));
      while (window.hasRemaining()) {
        if (channel.read(window, windowStart + window.position()) < 0) {
          throw new EOFException();
        }
      }
    }
    return (int) (position - windowStart);
  }

  /** A whole number of up to eight bytes, without a sign. */
  long unsigned(int length) throws IOException {
    int at = fetch(length);
    boolean big = window.order().equals(ByteOrder.BIG_ENDIAN);
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = value << 8 | (window.get(at + (big ? i : length - 1 - i)) & 0xFF);
    }
    position += length;
    return value;
  }

  byte[] bytes(int length) throws IOException {
    if (length > remaining()) {
      throw new EOFException();
    }
    byte[] bytes = new byte[length];
    for (int done = 0; done < length; ) {
      int part = Math.min(length - done, window.capacity());
      window.get(fetch(part), bytes, done, part);
      position += part;
      done += part;
    }
    return bytes;
  }

  /** A field of fixed length, up to its first zero. */
  byte[] string(int length) throws IOException {
    return untilZero(bytes(length), 0);
  }

  static byte[] untilZero(byte[] bytes, int from) {
    int end = from;
    while (end < bytes.length && bytes[end] != 0) {
      end++;
    }
    return Arrays.copyOfRange(bytes, from, end);
  }

  /** Passes over some ASCII text if it comes next. */
  boolean take(String tag) throws IOException {
    boolean found = new String(bytes(tag.length()), StandardCharsets.ISO_8859_1).equals(tag);
    position -= found ? 0 : tag.length();
    return found;
  }
}
