package dev.sluice.model;

/**
 * Where an app stands.
 *
 * @param <T> the app's data
 * @param data the app's data, such as a board
 * @param balances what each end gets if the channel ends here
 */
public record Position<T>(T data, Funds balances) {}
