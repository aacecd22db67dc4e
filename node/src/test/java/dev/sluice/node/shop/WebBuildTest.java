package dev.sluice.node.shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WebBuildTest {
    private static final String OUTPUT = "src/main/resources/dev/sluice/node/web";

    @Test
    void theCommittedScriptsAreWhatStrictTypeScriptCompilesTo(@TempDir Path scratch) throws Exception {
        WebTools.in(scratch).run(Map.of(), "npm", "run", "build");

        assertThat(scripts(WebTools.NODE.resolve(OUTPUT)))
                .as("run \"npm ci && npm run build\" in node/web")
                .containsKey(Path.of("sluice-wallet.js"))
                .containsExactlyInAnyOrderEntriesOf(scripts(scratch.resolve(OUTPUT)));
    }

    @Test
    void eslintFindsNothing(@TempDir Path scratch) throws Exception {
        WebTools.in(scratch).run(Map.of(), "npm", "run", "lint");
    }

    @Test
    void thePackedLibraryLoadsAndItsTypesFitTheManualsExample(@TempDir Path scratch) throws Exception {
        WebTools tools = WebTools.in(scratch);
        tools.run(Map.of(), "npm", "pack");
        Path user = Files.createDirectories(scratch.resolve("user"));
        String manual = Files.readString(WebTools.NODE.resolveSibling("docs/wallet.md"));
        Files.writeString(user.resolve("example.ts"), manual.split("```ts\n")[1].split("```")[0]);
        Files.writeString(user.resolve("package.json"), "{\"type\":\"module\"}");
        Path archive;
        try (Stream<Path> files = Files.list(tools.folder())) {
            archive = files.filter(file -> file.toString().endsWith(".tgz"))
                    .findFirst()
                    .orElseThrow();
        }

        WebTools project = new WebTools(user);
        project.run(Map.of(), "npm", "install", "--offline", "--no-audit", "--no-fund", archive.toString());

        String compiler =
                tools.folder().resolve("node_modules/typescript/bin/tsc").toString();
        project.run(Map.of(), "node", compiler, "--strict", "--skipLibCheck", "--module", "nodenext", "example.ts");
        project.run(
                Map.of(), "node", "--input-type=module", "-e", "import { mountWallet } from '@sluice/wallet-client'");
    }

    private static Map<Path, String> scripts(Path folder) throws IOException {
        Map<Path, String> scripts = new TreeMap<>();
        try (Stream<Path> tree = Files.walk(folder)) {
            for (Path file :
                    tree.filter(path -> path.toString().endsWith(".js")).toList()) {
                scripts.put(folder.relativize(file), Files.readString(file));
            }
        }
        return scripts;
    }
}
