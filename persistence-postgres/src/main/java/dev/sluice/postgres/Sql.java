package dev.sluice.postgres;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Statements with parameters. */
final class Sql {
    /** Makes something of a row. */
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private Sql() {}

    static <T> List<T> query(Connection connection, String sql, Row<T> reader, Object... parameters)
            throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            List<T> found = new ArrayList<>();
            if (statement.execute()) {
                try (ResultSet rows = statement.getResultSet()) {
                    while (rows.next()) {
                        found.add(reader.read(rows));
                    }
                }
            }
            return found;
        }
    }

    static void run(Connection connection, String sql, Object... parameters) throws SQLException {
        query(connection, sql, row -> true, parameters);
    }

    /** Runs a query that gives one boolean. */
    static boolean isTrue(Connection connection, String sql, Object... parameters) throws SQLException {
        return query(connection, sql, row -> row.getBoolean(1), parameters).contains(true);
    }
}
