package dev.sluice.ethereum.internal.contract;

import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Writes one ABI tuple, such as the arguments of a call. */
final class Abi {
    private record Field(Bytes content, boolean dynamic) {}

    private final List<Field> fields = new ArrayList<>();

    static Bytes selector(String signature) {
        return Bytes.of(Keccak.ofText(signature).toArray(), 0, 4);
    }

    /** Whole words that stand in place. */
    Abi words(Bytes words) {
        fields.add(new Field(words, false));
        return this;
    }

    Abi number(long value) {
        return words(new Packer().number(value, Packer.WORD).toBytes());
    }

    Abi number(BigInteger value) {
        return words(new Packer().number(value, Packer.WORD).toBytes());
    }

    Abi address(Bytes address) {
        return words(new Packer()
                .zeros(Packer.WORD - Packer.ADDRESS)
                .address(address, "an address")
                .toBytes());
    }

    Abi bytes(Bytes bytes) {
        return counted(bytes.size(), bytes);
    }

    /** An array of {@code length} elements of a static type, whose fields are those of {@code elements}. */
    Abi array(int length, Abi elements) {
        return counted(length, elements.toBytes());
    }

    /** A struct that has a dynamic field. */
    Abi struct(Abi struct) {
        fields.add(new Field(struct.toBytes(), true));
        return this;
    }

    Bytes toCall(String signature) {
        return new Packer().raw(selector(signature)).raw(toBytes()).toBytes();
    }

    private Abi counted(int count, Bytes content) {
        Packer out = new Packer().number(count, Packer.WORD).raw(content);
        fields.add(new Field(out.zeros(Math.floorMod(-out.size(), Packer.WORD)).toBytes(), true));
        return this;
    }

    private Bytes toBytes() {
        int headSize = fields.stream()
                .mapToInt(
                        field -> field.dynamic() ? Packer.WORD : field.content().size())
                .sum();
        Packer head = new Packer();
        Packer tail = new Packer();
        for (Field field : fields) {
            if (field.dynamic()) {
                head.number(headSize + tail.size(), Packer.WORD);
                tail.raw(field.content());
            } else {
                head.raw(field.content());
            }
        }
        return head.raw(tail.toBytes()).toBytes();
    }
}
