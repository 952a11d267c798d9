package dev.nomt4j.sql.internal.engine;

import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * Calcite logs through SLF4J, which warns on standard error if the program has no logger. It needs
 * none.
 */
public final class QuietLogging {
  private static final String VERBOSITY = "slf4j.internal.verbosity";

  private QuietLogging() {}

  /**
   * Starts SLF4J without that warning. A program that has a logger, or a setting, is left alone.
   */
  public static void start() {
    ClassLoader loader = LoggerFactory.class.getClassLoader();
    if (System.getProperty(VERBOSITY) == null
        && Stream.of(
                "META-INF/services/org.slf4j.spi.SLF4JServiceProvider",
                "org/slf4j/impl/StaticLoggerBinder.class")
            .allMatch(name -> loader.getResource(name) == null)) {
      System.setProperty(VERBOSITY, "ERROR");
      try {
        LoggerFactory.getILoggerFactory();
      } finally {
        System.clearProperty(VERBOSITY);
      }
    }
  }
}
