package dev.nomt4j.sql.internal.plan.scalar;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.jayway.jsonpath.spi.json.JacksonJsonProvider;
import org.apache.calcite.runtime.JsonFunctions;

/** Writes JSON as Calcite does, with doubles as {@link Spelling} has them. */
public final class JsonText {
  private JsonText() {}

  /**
   * Calcite writes all JSON through the one mapper that JsonPath shares, and has no other setting
   * for this. From JDK 19 on, it changes nothing.
   */
  static void spellDoublesAlike() {
    new JacksonJsonProvider()
        .getObjectMapper()
        .getFactory()
        .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER.mappedFeature());
  }

  public static String of(Object listOrMap) {
    spellDoublesAlike();
    return JsonFunctions.jsonize(listOrMap);
  }
}
