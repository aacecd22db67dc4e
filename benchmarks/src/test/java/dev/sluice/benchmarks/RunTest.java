package dev.sluice.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;

class RunTest {
    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
    private final PrintStream out = new PrintStream(printed, true, UTF_8);

    /** It has no Go program. */
    @TempDir
    Path module;

    @BeforeEach
    void makeTheFolderOfTheStores() throws Exception {
        Files.createDirectory(module.resolve("target"));
    }

    @Test
    void withoutThePeerEveryCaseIsComparedWithTheLimitAlone() throws Exception {
        Path json = module.resolve("out.json");
        Path chart = module.resolve("out.svg");
        run("--json", json.toString(), "--chart", chart.toString());

        assertThat(printed.toString(UTF_8)).contains("go-perun cannot be built").doesNotContain(" met", "missed");
        JsonNode cases = new ObjectMapper().readTree(json.toFile());
        assertThat(cases.fieldNames())
                .toIterable()
                .containsExactly("single-buffered", "single-fsync", "channels64-fsync", "pipelined-fsync");
        assertThat(cases).allSatisfy(figures -> {
            assertThat(figures.fieldNames()).toIterable().containsExactly("sluice", "goPerun", "limit");
            assertThat(figures.get("sluice").doubleValue()).isPositive();
            assertThat(figures.get("goPerun").isNull()).isTrue();
        });
        assertThat(cases.at("/single-fsync/limit").doubleValue())
                .isPositive()
                .isLessThan(cases.at("/single-buffered/limit").doubleValue());
        Element svg = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(chart.toFile())
                .getDocumentElement();
        assertThat(svg.getTextContent()).contains("pipelined-fsync", "limit").doesNotContain("go-perun");
        assertThat(module.resolve("target")).isEmptyDirectory();
    }

    @Test
    void theScaleRunReportsEveryPart() throws Exception {
        Path json = module.resolve("scale.json");
        run("--scale", "--json", json.toString());

        JsonNode figures = new ObjectMapper().readTree(json.toFile());
        assertThat(figures.fieldNames())
                .toIterable()
                .allMatch(printed.toString(UTF_8)::contains)
                .contains(
                        "20 channels: restored and watched in",
                        "60 channels: hub's heap for each",
                        "60 channels: cost of a payment, against none idle",
                        "from 20 to 60: time to restore",
                        "6 peers: payments, all paying at once",
                        "up to 8,192 payments: both stores' peak size",
                        "virtual channels through one hub: closes",
                        "first payment over 1 hop: median",
                        "first payment over 3 hops: median",
                        "ledger with 5 children: cost of a payment, against none");
        assertThat(figures).allMatch(figure -> figure.get("value").isNumber());
        assertThat(module.resolve("target")).isEmptyDirectory();
    }

    @Test
    void oneCaseIsProfiledWithoutTheEnvironment() throws Exception {
        Path profile = module.resolve("run.jfr");
        run("single-buffered", "--alone", "--profile", profile.toString());

        assertThat(printed.toString(UTF_8)).contains("single-buffered").doesNotContain("-fsync", "Building");
        assertThat(RecordingFile.readAllEvents(profile))
                .extracting(event -> event.getEventType().getName())
                .contains("jdk.ThreadStart")
                .doesNotContain("jdk.InitialEnvironmentVariable");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --fast                         | there is no option --fast
            single                         | there is no case or part named "single"
            --json                         | --json needs a path
            --json --quick                 | --json needs a path
            --json no-such-folder/out.json | --json: cannot write the file
            --chart .                      | --chart: cannot write the file
            --json out --chart ./out       | --chart: another option writes
            --folder no-such-folder        | is not a folder
            --scale single-fsync           | need separate runs
            peers --chart out.svg          | throughput cases only
            --jmh --scale                  | --jmh runs by itself
            --jmh --profile out.jfr        | do not apply to --jmh
            """)
    void badArgumentsAreRefusedWithTheCause(String words, String cause) {
        assertThat(Main.run(out, out, words.split(" "))).isEqualTo(2);
        assertThat(printed.toString(UTF_8).lines()).last().asString().contains("error: ", cause);
    }

    private void run(String... words) throws Exception {
        new Run(new Arguments(words), Plans.TINY, module, out).execute();
    }
}
