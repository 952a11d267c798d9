/**
 * Liquibase. Start at {@code NomtLiquibaseDatabase}, which keeps the change log out of the root.
 * The others mend what Liquibase does for a database that it does not know.
 */
@NullMarked
package dev.nomt4j.integrations.liquibase;

import org.jspecify.annotations.NullMarked;
