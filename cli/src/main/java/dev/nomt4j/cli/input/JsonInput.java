package dev.nomt4j.cli.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.io.Reader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Strict, streaming steps through a JSON document, with errors in a user's terms. */
public final class JsonInput {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          // Field names are keys of the store, and never come twice.
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(InputLimits.TEXT_CHARS).build())
          .build();

  private final JsonParser parser;

  /** What to do with a field. It finds the parser on the field's value, and reads all of that. */
  public interface FieldReader {
    void read(String name) throws IOException;
  }

  /** Reads all of the value that the parser is on. */
  public interface ValueReader {
    void read() throws IOException;
  }

  public JsonInput(Reader text) throws IOException {
    parser = FACTORY.createParser(text);
  }

  /** Reads the text's one value; returns false if the text is blank. */
  public boolean document(ValueReader reader) throws IOException {
    try (parser) {
      if (parser.nextToken() == null) {
        return false;
      }
      reader.read();
      if (parser.nextToken() != null) {
        throw new BadInputException("there is more after the end of the JSON object");
      }
      return true;
    } catch (JsonProcessingException e) {
      throw new BadInputException(describe(e), e);
    }
  }

  /** Reads an object whose fields are among {@code known}, each at most once; returns them. */
  public Set<String> object(String what, List<String> known, FieldReader reader)
      throws IOException {
    Set<String> seen = new HashSet<>();
    map(
        what,
        name -> {
          if (!known.contains(name)) {
            throw unknownField(name, what, known);
          }
          if (!seen.add(name)) {
            throw repeatedField(name);
          }
          reader.read(name);
        });
    return seen;
  }

  public static BadInputException repeatedField(String name) {
    return new BadInputException("the field '" + name + "' is repeated");
  }

  public static BadInputException unknownField(String name, String what, List<String> known) {
    return new BadInputException(
        "unknown field %s: %s has %s"
            .formatted(BadInputException.quote(name), what, String.join(", ", known)));
  }

  /** Reads an object with any field names. */
  public void map(String what, FieldReader reader) throws IOException {
    expect(JsonToken.START_OBJECT, what, "an object");
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      reader.read(name);
    }
  }

  public void array(String what, ValueReader reader) throws IOException {
    expect(JsonToken.START_ARRAY, what, "an array");
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      reader.read();
    }
  }

  public String string(String what) throws IOException {
    expect(JsonToken.VALUE_STRING, what, "a string");
    return parser.getText();
  }

  public @Nullable String stringOrNull(String what) throws IOException {
    return parser.hasToken(JsonToken.VALUE_NULL) ? null : string(what);
  }

  /** Returns a whole number as it is written, or null if the value is anything else. */
  public @Nullable String digits() throws IOException {
    return parser.hasToken(JsonToken.VALUE_NUMBER_INT) ? parser.getText() : null;
  }

  public int integer(String what) throws IOException {
    expect(JsonToken.VALUE_NUMBER_INT, what, "a whole number");
    return parser.getIntValue();
  }

  public void skip() throws IOException {
    parser.skipChildren();
  }

  /** Returns the line that the parser has reached. */
  public long line() {
    return parser.currentLocation().getLineNr();
  }

  private void expect(JsonToken token, String what, String kind) throws IOException {
    if (!parser.hasToken(token)) {
      String found =
          switch (parser.currentToken()) {
            case START_OBJECT -> "an object";
            case START_ARRAY -> "an array";
            case VALUE_STRING -> "a string";
            default -> parser.getText();
          };
      throw new BadInputException(what + " must be " + kind + ", not " + found);
    }
  }

  private static String describe(JsonProcessingException e) {
    String message = e.getOriginalMessage();
    if (e instanceof StreamConstraintsException && message.startsWith("String value")) {
      return InputLimits.tooLong("a string");
    }
    if (e instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
      return "the JSON ends before its object does";
    }
    String column = e.getLocation() == null ? "" : " at column " + e.getLocation().getColumnNr();
    // What follows these marks is advice for Jackson's callers.
    return "malformed JSON"
        + column
        + ": "
        + message.replaceFirst(
            "(?s)( \\(not recognized| \\(for |: enable |, from `| \\(consider).*", "");
  }
}
