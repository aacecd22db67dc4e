package dev.sluice.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses SLUICE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.sluice");
    private static final String[] API = packages("dev.sluice.", "api apps chain codec error model spi");
    private static final String[] PURE = packages(
            "dev.sluice.core.internal.",
            "budget child closing dispute engine message opening record step tower updating");
    private static final String[] PLATFORM = {"java..", "org.jspecify..", ""};

    @Test
    void theApiDependsOnTheJdkAlone() {
        classes()
                .that()
                .resideInAnyPackage(API)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(union(API, PLATFORM))
                .check(SLUICE);
    }

    @Test
    void theCoreDependsOnTheApiAlone() {
        classes()
                .that()
                .resideInAPackage("dev.sluice.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(union(union(API, PLATFORM), "dev.sluice.core.."))
                .check(SLUICE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sim", "ethereum", "fabric", "tcp", "mapdb", "postgres"})
    void aPluginKnowsNeitherTheCoreNorAnotherPlugin(String plugin) {
        String others = "core sim ethereum fabric tcp mapdb postgres node examples".replace(plugin + " ", "");
        noClasses()
                .that()
                .resideInAPackage("dev.sluice." + plugin + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages("dev.sluice.", others))
                .check(SLUICE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"node", "examples"})
    void programsUseOnlyThePublicApi(String program) {
        noClasses()
                .that()
                .resideInAPackage("dev.sluice." + program + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        packages("dev.sluice.", "core.internal ethereum fabric tcp mapdb postgres sim.internal"))
                .check(SLUICE);
    }

    @Test
    void theProtocolsAndTheRulesHaveNoThreadsClockRandomnessOrIo() {
        String[] pure = union(PURE, "dev.sluice.chain..");
        noClasses()
                .that()
                .resideInAnyPackage(pure)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.(io\\.(?!Serializable)|net\\.|nio\\.|security\\.|time\\.(Clock|Instant)|util\\.(\\w*Random|Timer|concurrent\\.(?!CompletableFuture))|lang\\.(Thread|System|Runtime$)).*"
                                + "|dev\\.sluice\\.spi\\.(Bus|Store|Backend|Adjudicator|Funder|Wallet).*|dev\\.sluice\\.core\\.internal\\.(shell|client|storage)\\..*")
                .check(SLUICE);
        noFields()
                .that()
                .areDeclaredInClassesThat()
                .resideInAnyPackage(pure)
                .and()
                .areStatic()
                .should()
                .notBeFinal()
                .check(SLUICE);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.sluice.(**)").should().beFreeOfCycles().check(SLUICE);
    }

    private static String[] packages(String prefix, String names) {
        return Stream.of(names.split(" ")).map(name -> prefix + name + "..").toArray(String[]::new);
    }

    private static String[] union(String[] some, String... more) {
        return Stream.concat(Stream.of(some), Stream.of(more)).toArray(String[]::new);
    }
}
