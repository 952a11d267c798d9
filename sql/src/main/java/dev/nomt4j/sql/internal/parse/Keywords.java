package dev.nomt4j.sql.internal.parse;

import java.util.Set;

/**
 * The words that are names only in quotes. All others, even those Calcite reserves, can be names.
 */
public final class Keywords {
  public static final Set<String> RESERVED =
      Set.of(
          ("ALL AND ANY AS BETWEEN BY CASE CAST CHECK COLLATE CONSTRAINT CREATE CROSS CURRENT_DATE"
                  + " CURRENT_TIME CURRENT_TIMESTAMP DEFAULT DELETE DISTINCT ELSE END ESCAPE EXCEPT EXISTS"
                  + " FALSE FETCH FOR FOREIGN FROM FULL GROUP HAVING IN INNER INSERT INTERSECT INTO IS JOIN"
                  + " LATERAL LEFT LIKE LIMIT LOCALTIME LOCALTIMESTAMP NATURAL NOT NULL OFFSET ON OR ORDER"
                  + " OUTER OVER PRIMARY QUALIFY REFERENCES RIGHT SELECT SET SOME TABLE THEN TRUE UNION"
                  + " UNIQUE UPDATE USING VALUES WHEN WHERE WINDOW WITH")
              .split(" "));

  /** The reserved words that are a value, or end one. */
  static final Set<String> VALUES =
      Set.of(
          "NULL",
          "TRUE",
          "FALSE",
          "END",
          "CURRENT_DATE",
          "CURRENT_TIME",
          "CURRENT_TIMESTAMP",
          "LOCALTIME",
          "LOCALTIMESTAMP");

  private Keywords() {}
}
