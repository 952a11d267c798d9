/** SQL tables in the authenticated state, and their JDBC driver. */
@org.jspecify.annotations.NullMarked
module dev.nomt4j.sql {
  requires static transitive org.jspecify;
  requires transitive dev.nomt4j;
  requires transitive java.sql;
  requires java.sql.rowset;
  requires avatica.core;
  requires calcite.core;
  requires calcite.linq4j;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.databind;
  requires com.google.common;
  requires json.path;
  requires org.codehaus.commons.compiler;
  requires org.codehaus.janino;
  requires org.slf4j;

  // Calcite is an automatic module, so it cannot say that it needs these.
  requires org.apache.commons.codec;
  requires org.apache.commons.lang3;
  requires org.apache.commons.text;

  exports dev.nomt4j.sql;
  exports dev.nomt4j.sql.table;
  exports dev.nomt4j.sql.internal.parse to
      dev.nomt4j.abci,
      dev.nomt4j.cli;

  provides java.sql.Driver with
      dev.nomt4j.sql.NomtDriver;
}
