/**
 * Hibernate ORM 6. Start at {@code NomtDialect}, which {@code NomtDialectResolver} gives to
 * Hibernate.
 */
@NullMarked
package dev.nomt4j.integrations.hibernate;

import org.jspecify.annotations.NullMarked;
