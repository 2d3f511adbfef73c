package org.mssr.dsl.internal.protocol;

/** One payload of a message. The name is null if the user gave none. */
public record Field(String name, Sort sort) {
    @Override
    public String toString() {
        return name == null ? sort.toString() : name + ": " + sort;
    }
}
