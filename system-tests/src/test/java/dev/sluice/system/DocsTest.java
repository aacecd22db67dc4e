package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the manual true to the code, as far as a machine can. */
class DocsTest {
    private static final Path ROOT = Path.of(System.getProperty("sluice.root"));

    @Test
    void everyJavaBlockInTheDocsIsCompiledCode() throws IOException {
        List<String> sources = files(".java").stream()
                .map(DocsTest::read)
                .map(DocsTest::withoutIndentation)
                .toList();
        List<String> blocks = files(".md").stream()
                .flatMap(page -> Pattern.compile("(?s)```java\n(.*?)```")
                        .matcher(read(page))
                        .results())
                .map(block -> withoutIndentation(block.group(1)))
                .toList();

        assertThat(blocks)
                .isNotEmpty()
                .filteredOn(block -> sources.stream().noneMatch(source -> source.contains(block)))
                .isEmpty();
    }

    @Test
    void everyLinkLeadsToAFileAndTheReadmeListsEveryPage() throws IOException {
        for (Path page : files(".md")) {
            Pattern.compile("\\]\\((?!https?:|#)([^)#]+)")
                    .matcher(read(page))
                    .results()
                    .forEach(link -> assertThat(page.resolveSibling(link.group(1)))
                            .as("a link in %s", page)
                            .exists());
            if (page.getParent().endsWith("docs")) {
                assertThat(read(ROOT.resolve("README.md"))).contains("(docs/" + page.getFileName() + ")");
            }
        }
    }

    private static List<Path> files(String ending) throws IOException {
        try (Stream<Path> tree = Files.walk(ROOT)) {
            return tree.filter(file -> file.toString().endsWith(ending)
                            && !ROOT.relativize(file).toString().matches("(.*/)?(target|node_modules)/.*"))
                    .toList();
        }
    }

    private static String withoutIndentation(String code) {
        return code.lines().map(String::strip).filter(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
