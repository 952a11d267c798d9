package dev.nomt4j.cli.input;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What a user has said about a delimited file. Whatever is null is found from the file.
 *
 * @param skipLines how many lines to pass over before looking for the header
 */
public record CsvDialect(
    @Nullable Charset encoding, @Nullable Character delimiter, int skipLines) {}
