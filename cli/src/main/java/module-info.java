/** The {@code nomt} command. Its interface is the command line: it exports nothing. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j.cli {
  requires static org.jspecify;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.databind;
  requires dev.nomt4j.abci;
  requires dev.nomt4j.examples;
  requires dev.nomt4j.sql;
  requires info.picocli;
  requires me.tongfei.progressbar;
  requires org.apache.commons.csv;
  requires org.jline.reader;
  requires org.jline.terminal;

  opens dev.nomt4j.cli to
      info.picocli;
  opens dev.nomt4j.cli.admin to
      info.picocli;
  opens dev.nomt4j.cli.chain to
      info.picocli;
  opens dev.nomt4j.cli.command to
      info.picocli;
  opens dev.nomt4j.cli.history to
      info.picocli;
  opens dev.nomt4j.cli.keys to
      info.picocli;
  opens dev.nomt4j.cli.proof to
      info.picocli;
  opens dev.nomt4j.cli.sql to
      info.picocli;
}
