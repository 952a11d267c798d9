package dev.nomt4j.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.Head;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.InputFile;
import dev.nomt4j.cli.output.Printable;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;

/**
 * The three standard streams, always in UTF-8. Unlike {@code System.out}, a failed write throws.
 */
public final class Console {
  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final String terminals;

  /** Takes, as {@code terminals}, the digits of the descriptors that are terminals, as in "02". */
  public Console(InputStream in, OutputStream out, OutputStream err, String terminals) {
    this.in = in;
    this.out = new BufferedOutputStream(out, 1 << 16);
    this.err = new PrintStream(err, true, UTF_8);
    this.terminals = terminals;
  }

  /** Java cannot ask whether one stream is a terminal, so the launcher does. */
  public static Console system() {
    return new Console(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        System.getProperty("nomt4j.terminals", ""));
  }

  public boolean inIsTerminal() {
    return terminals.contains("0");
  }

  public boolean outIsTerminal() {
    return terminals.contains("1");
  }

  boolean errIsTerminal() {
    return terminals.contains("2");
  }

  public InputFile open(String name) throws IOException {
    return InputFile.open(name, in, this::message);
  }

  /** Returns standard output for binary data, which a terminal would take for commands. */
  public OutputStream binaryOut() {
    if (outIsTerminal()) {
      throw new BadInputException("the output is binary: redirect it to a file or a pipe");
    }
    return out;
  }

  public PrintStream err() {
    return err;
  }

  public void println(String line) {
    try {
      out.write(line.getBytes(UTF_8));
      out.write('\n');
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  /** Prints {@code HEIGHT ROOT} at once, since a script may be waiting for it. */
  public void println(Head head) {
    println(head.height() + " " + head.root());
    flush();
  }

  public void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  /** Writes one line to standard error, whatever the text holds. */
  public void message(String text) {
    String overProgressBar = errIsTerminal() ? "\r\033[K" : "";
    err.println(overProgressBar + "nomt: " + Printable.escape(text));
  }

  private static UncheckedIOException unwritable(IOException e) {
    return new UncheckedIOException("cannot write to standard output: " + e.getMessage(), e);
  }
}
