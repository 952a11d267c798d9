package dev.nomt4j.cli.input;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.util.stream.Collectors.joining;

import java.lang.Character.UnicodeScript;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the text of a file that has turned out not to be UTF-8. A file does not name its code page,
 * so a word is read only if all the pages that it may be in agree on it.
 *
 * <p>Those are the pages in which the header {@linkplain #learn spells} a column's name. Without
 * such a header they are the Latin ones, and the word must look Latin. So "Müller" is read, while
 * "São" is refused: in Central Europe its bytes are "Săo".
 */
public final class CodePage {
  private static final List<String> LATIN =
      List.of("windows-1252", "windows-1250", "windows-1254", "windows-1257", "windows-1258");
  private static final List<String> OTHERS =
      List.of(
          "windows-1251",
          "windows-1253",
          "windows-1255",
          "windows-1256",
          "windows-874",
          "windows-932",
          "windows-936",
          "windows-949",
          "windows-950");

  /** No code page has a byte below {@code @} inside a character. */
  private static final Pattern WORD = Pattern.compile("[^\\x00-?]+");

  private static final char UNMAPPED = '\uFFFD';

  private final InputFile file;
  private final TextDecoder decoding;
  private final List<Charset> latin = charsets(LATIN.stream());

  /** The pages that the header allows, or none if it says nothing. */
  private List<Charset> spelt = List.of();

  private boolean tookUtf8;
  private boolean tookCodePage;

  public CodePage(InputFile file, TextDecoder decoding) {
    this.file = file;
    this.decoding = decoding;
  }

  /** Keeps to the code pages in which a field is a name, if there are any. */
  public void learn(String field, Predicate<String> isName) {
    if (decoding.known() == null && TextDecoder.hasUndecoded(field)) {
      byte[] source = TextDecoder.source(field);
      List<Charset> pages =
          (spelt.isEmpty() ? charsets(Stream.concat(LATIN.stream(), OTHERS.stream())) : spelt)
              .stream().filter(page -> isName.test(new String(source, page))).toList();
      spelt = pages.isEmpty() ? spelt : pages;
    }
  }

  /** Returns a field as one of the learnt pages has it, to be compared with names. */
  public String asName(String field) {
    return spelt.isEmpty() ? field : new String(TextDecoder.source(field), spelt.get(0));
  }

  /**
   * Returns text as it is to be stored.
   *
   * @throws BadInputException if it has no reading, or more than one
   */
  public String read(String text) {
    Charset known = decoding.known();
    if (!decoding.metUndecoded()) {
      tookUtf8 = tookUtf8 || !isAscii(text);
      return text;
    } else if (known == null) {
      return WORD.matcher(text).replaceAll(word -> Matcher.quoteReplacement(word(word.group())));
    } else if (TextDecoder.hasUndecoded(text)) {
      throw new BadInputException(
          "the text is not valid " + known + ", which --encoding or the file's first bytes name");
    }
    return text;
  }

  private String word(String word) {
    if (isAscii(word)) {
      return word;
    }
    Map<String, String> readings = readings(word);
    String reading = readings.keySet().iterator().next();
    if (readings.size() > 1
        || reading.indexOf(UNMAPPED) >= 0
        || tookUtf8
        || (spelt.isEmpty() && !looksLatin(reading))) {
      throw ambiguous(readings);
    }
    if (!tookCodePage) {
      tookCodePage = true;
      file.notice(
          "not UTF-8, so it is read as a Windows code page, as in %s (--encoding names another)"
              .formatted(quote(reading)));
    }
    return reading;
  }

  /** Returns each reading of a word, with the first encoding that gives it. */
  private Map<String, String> readings(String word) {
    Map<String, String> readings = new LinkedHashMap<>();
    if (spelt.isEmpty() && !TextDecoder.hasUndecoded(word)) {
      readings.put(word, "utf-8");
    }
    byte[] source = TextDecoder.source(word);
    for (Charset page : spelt.isEmpty() ? latin : spelt) {
      readings.putIfAbsent(new String(source, page), page.name());
    }
    return readings;
  }

  /**
   * Other scripts lie on the bytes of accented letters, but do not mix with ASCII letters in a
   * word. The letters of DOS and Mac OS lie on the bytes of signs, but seldom stand alone.
   */
  private static boolean looksLatin(String word) {
    if (word.length() == 1) {
      // In the Cyrillic and Greek pages, these two are letters.
      return !Character.isLetter(word.charAt(0)) && !word.equals("×") && !word.equals("÷");
    }
    return word.chars().anyMatch(c -> c < 0x80 && Character.isLetter(c))
        && word.chars().allMatch(c -> c < 0x80 || UnicodeScript.of(c) == UnicodeScript.LATIN);
  }

  private BadInputException ambiguous(Map<String, String> readings) {
    String examples =
        readings.entrySet().stream()
            .filter(reading -> reading.getKey().indexOf(UNMAPPED) < 0)
            .limit(2)
            .map(reading -> quote(reading.getKey()) + " in " + reading.getValue())
            .collect(joining(", or "));
    return new BadInputException(
        (tookUtf8 ? "the file is UTF-8 only in part" : "the file is not UTF-8")
            + (examples.isEmpty() ? "" : ", and this may be " + examples)
            + ": name its code page, as in --encoding windows-1252");
  }

  private static List<Charset> charsets(Stream<String> names) {
    return names.filter(Charset::isSupported).map(Charset::forName).toList();
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }
}
