package outside;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Plans a query whose functions need generated code, and the libraries behind Calcite. */
final class Query {
  private Query() {}

  public static void main(String[] args) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:nomt:mem:");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE t (id SERIAL PRIMARY KEY, name TEXT, day DATE)");
      statement.execute("INSERT INTO t (name, day) VALUES ('abc', '2024-01-02')");
      ResultSet row =
          statement.executeQuery(
              "SELECT CONCAT(id, '|', UPPER(name), '|', JSON_VALUE('{\"a\": 7}', '$.a'), '|',"
                  + " {fn SOUNDEX(name)}, '|', EXTRACT(YEAR FROM day)) FROM t");
      row.next();
      System.out.println(row.getString(1));
    }
  }
}
