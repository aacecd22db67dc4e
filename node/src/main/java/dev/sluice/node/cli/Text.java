package dev.sluice.node.cli;

import java.util.ArrayList;
import java.util.List;

/** Text for a terminal. */
final class Text {
    private Text() {}

    /** Peers choose references and reasons, so nothing in them may move the cursor or start a line. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }

    /** Rows in aligned columns. The first row is the heading, and a column with nothing under it is left out. */
    static List<String> table(List<List<String>> rows) {
        List<StringBuilder> lines =
                rows.stream().map(row -> new StringBuilder()).toList();
        for (int column = 0; column < rows.get(0).size(); column++) {
            List<String> cells = new ArrayList<>();
            for (List<String> row : rows) {
                cells.add(row.get(column));
            }
            if (cells.stream().skip(1).allMatch(String::isEmpty)) {
                continue;
            }
            int width = cells.stream().mapToInt(Text::width).max().orElse(0);
            for (int row = 0; row < cells.size(); row++) {
                lines.get(row).append(cells.get(row)).append(" ".repeat(width - width(cells.get(row)) + 2));
            }
        }
        return lines.stream().map(line -> line.toString().stripTrailing()).toList();
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }
}
