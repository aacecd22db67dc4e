package dev.sluice.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.instrument.ClassDefinition;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import net.bytebuddy.agent.ByteBuddyAgent;

/** Removes a rule from the running JVM, by compiling its method with an early exit, until it is closed. */
final class Mutation implements AutoCloseable {
    private final Class<?> type;

    Mutation(String className, Map<String, String> earlyExits, Path scratch) throws Exception {
        type = Class.forName("dev.sluice." + className);
        String file = type.getName().replace('.', '/');
        String module = className.startsWith("core.") ? "sdk-core" : "sdk-api";
        String source =
                Files.readString(Path.of(System.getProperty("sluice.root"), module, "src/main/java", file + ".java"));
        for (Map.Entry<String, String> exit : earlyExits.entrySet()) {
            Matcher method = Pattern.compile("(?m)^    \\w[^\\n=(]* " + exit.getKey() + "\\([^)]*\\) \\{")
                    .matcher(source);
            assertThat(method.find())
                    .as("%s has a method %s", className, exit.getKey())
                    .isTrue();
            source = source.substring(0, method.end()) + " if (Boolean.TRUE) { " + exit.getValue() + " }"
                    + source.substring(method.end());
        }
        Path changed = Files.writeString(scratch.resolve(type.getSimpleName() + ".java"), source);
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        null,
                        null,
                        "-proc:none",
                        "--release",
                        "17",
                        "-d",
                        scratch.toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        changed.toString());
        assertThat(status).as("the changed source compiles").isZero();
        redefine(Files.readAllBytes(scratch.resolve(file + ".class")));
    }

    @Override
    public void close() throws Exception {
        try (var original = type.getResourceAsStream(type.getSimpleName() + ".class")) {
            redefine(original.readAllBytes());
        }
    }

    private void redefine(byte[] code) throws Exception {
        ByteBuddyAgent.install().redefineClasses(new ClassDefinition(type, code));
    }
}
