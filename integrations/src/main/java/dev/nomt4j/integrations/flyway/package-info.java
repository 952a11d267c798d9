/**
 * Flyway. Start at {@code NomtFlywayType}. {@code FlywaySchema} keeps the history out of the root.
 */
@NullMarked
package dev.nomt4j.integrations.flyway;

import org.jspecify.annotations.NullMarked;
