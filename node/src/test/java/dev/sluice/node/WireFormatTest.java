package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import dev.sluice.node.proto.perun.PeerID;
import dev.sluice.node.proto.v1.Money;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Clients that are already built depend on every name and number in the fixtures. */
class WireFormatTest {
    @Test
    void perunNodesServiceIsExactlyThatOfItsVersion062() throws IOException {
        assertThat(outline(PeerID.getDescriptor().getFile()))
                .containsExactlyInAnyOrderElementsOf(fixture("payment-api"));
    }

    @Test
    void theNodesOwnServiceOnlyGrows() throws IOException {
        assertThat(outline(Money.getDescriptor().getFile())).containsAll(fixture("node-v1"));
    }

    static List<String> outline(FileDescriptor file) {
        Stream<String> methods = file.getServices().stream()
                .flatMap(service -> service.getMethods().stream())
                .map(method -> method.getFullName() + "("
                        + method.getInputType().getName() + ") " + (method.isServerStreaming() ? "stream " : "")
                        + method.getOutputType().getName());
        return Stream.concat(methods, types(file.getMessageTypes(), file.getEnumTypes()))
                .sorted()
                .toList();
    }

    private static Stream<String> types(List<Descriptor> messages, List<EnumDescriptor> enums) {
        return Stream.concat(
                enums.stream()
                        .map(type -> type.getFullName() + " "
                                + type.getValues().stream()
                                        .map(value ->
                                                value.getName().replace("final_", "final") + "=" + value.getNumber())
                                        .collect(Collectors.joining(" "))),
                messages.stream()
                        .flatMap(type -> Stream.concat(
                                type.getFields().stream()
                                        .map(field -> type.getFullName() + " " + field(field.toProto())),
                                types(type.getNestedTypes(), type.getEnumTypes()))));
    }

    private static String field(FieldDescriptorProto field) {
        return field.getNumber() + " " + field.getName() + " "
                + (field.getLabel() == FieldDescriptorProto.Label.LABEL_REPEATED ? "repeated " : "")
                + (field.hasOneofIndex() ? "oneof " : "")
                + (field.hasTypeName() ? field.getTypeName() : field.getType());
    }

    private static List<String> fixture(String name) throws IOException {
        return Files.readAllLines(Path.of(System.getProperty("sluice.root"), "node/src/test/resources", name + ".txt"));
    }
}
