package dev.nomt4j.cli.input;

import java.io.IOException;
import java.io.Reader;

/**
 * Presents JSON one line at a time, each as a stream of its own, so that none is held whole. On
 * request, a line that plainly goes on is joined with those after it.
 */
public final class LineSplitter extends Reader {
  private final Reader in;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int limit;
  private long number;
  private boolean inLine;
  private boolean afterCarriageReturn;
  private boolean mayJoin;
  private boolean joined;
  private char lastMark;

  public LineSplitter(Reader in) {
    this.in = in;
  }

  /** Moves on to the next line once this one has been read to its end; false if there is none. */
  public boolean next() throws IOException {
    joined = false;
    lastMark = ' ';
    return advance();
  }

  /** Says whether a value is open, so that a read past the end of its line may go on. */
  public void joinLines(boolean open) {
    mayJoin = open;
  }

  private boolean advance() throws IOException {
    if (afterCarriageReturn && fill() && buffer[position] == '\n') {
      position++;
    }
    afterCarriageReturn = false;
    inLine = fill();
    number += inLine ? 1 : 0;
    return inLine;
  }

  public long number() {
    return number;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = inLine && fill() ? readLine(into, offset, length) : -1;
    if (count >= 0 || !mayJoin || !(joined || "{[,:".indexOf(lastMark) >= 0) || !advance()) {
      return count;
    }
    joined = true;
    into[offset] = '\n';
    return 1;
  }

  private int readLine(char[] into, int offset, int length) {
    int start = position;
    int stop = Math.min(limit, start + length);
    while (position < stop && buffer[position] != '\n' && buffer[position] != '\r') {
      position++;
    }
    int count = position - start;
    System.arraycopy(buffer, start, into, offset, count);
    int last = position - 1;
    while (last >= start && buffer[last] <= ' ') {
      last--;
    }
    lastMark = last >= start ? buffer[last] : lastMark;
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
