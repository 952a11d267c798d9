package dev.nomt4j.cli.input;

import java.io.IOException;
import java.io.Reader;

/** Presents text one line at a time, each as a stream of its own, so that none is held whole. */
public final class LineSplitter extends Reader {
  private final Reader in;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int limit;
  private long number;
  private boolean inLine;
  private boolean afterCarriageReturn;

  public LineSplitter(Reader in) {
    this.in = in;
  }

  /** Moves on to the next line once this one has been read to its end; false if there is none. */
  public boolean next() throws IOException {
    if (afterCarriageReturn && fill() && buffer[position] == '\n') {
      position++;
    }
    afterCarriageReturn = false;
    number++;
    inLine = fill();
    return inLine;
  }

  public long number() {
    return number;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (!inLine || !fill()) {
      return -1;
    }
    int start = position;
    int stop = Math.min(limit, start + length);
    while (position < stop && buffer[position] != '\n' && buffer[position] != '\r') {
      position++;
    }
    int count = position - start;
    System.arraycopy(buffer, start, into, offset, count);
    if (position < stop) {
      afterCarriageReturn = buffer[position++] == '\r';
      inLine = false;
    }
    return count == 0 && !inLine ? -1 : count;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, in.read(buffer));
    }
    return position < limit;
  }

  /** Does nothing: the parser of one line closes it, and the file goes on. */
  @Override
  public void close() {}
}
