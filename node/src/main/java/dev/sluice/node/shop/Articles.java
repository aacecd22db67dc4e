package dev.sluice.node.shop;

import java.util.List;

/** What the shop sells. */
final class Articles {
    record Article(String title, String text) {}

    static final List<Article> ALL = List.of(
            new Article(
                    "The pound lock",
                    "Two sets of gates and a chamber between them lift a boat with nothing but water from upstream."),
            new Article(
                    "Mitre gates",
                    "The leaves meet at an angle that points upstream, so the water's own weight presses them shut."),
            new Article(
                    "The balance beam",
                    "The long arm is both a lever to swing the gate and a counterweight that keeps it from sagging."),
            new Article(
                    "Paddles",
                    "Small shutters in the gate or the bank fill and empty the chamber. The gates move only once the levels match."),
            new Article(
                    "The windlass",
                    "An L-shaped crank with a square socket winds the paddles. Boaters carry their own."),
            new Article(
                    "Staircase locks",
                    "One chamber's top gate is the next one's bottom gate, which suits a short, steep climb."),
            new Article(
                    "Flash locks",
                    "Before chambers, a gap was opened in a weir and boats rode the rush down or were winched up against it."),
            new Article(
                    "The summit pound",
                    "Every boat that crosses the highest stretch drains it at both ends, so it needs a reservoir."),
            new Article(
                    "Side ponds",
                    "A basin beside the lock keeps part of the water from one emptying for the next filling."),
            new Article(
                    "Puddled clay",
                    "Clay worked with water until it has no air left lines the bed, and holds as long as it stays wet."),
            new Article(
                    "The towpath",
                    "A horse can pull many times more on water than on a road, so every canal had a path beside it."),
            new Article(
                    "Roving bridges", "A curled ramp let the horse change banks without the tow line being unhitched."),
            new Article(
                    "Legging",
                    "In tunnels with no path, crews lay on their backs and walked the boat along the walls."),
            new Article(
                    "Aqueducts", "A boat adds no load to the trough, because it pushes aside its own weight of water."),
            new Article(
                    "Boat lifts",
                    "Two water-filled tanks balance each other, so little power is needed to swap their places."),
            new Article("Inclined planes", "Where water was scarce, boats went up a slope on rails."),
            new Article(
                    "Winding holes",
                    "A notch in the bank takes the bow, so that a boat longer than the canal is wide can turn."),
            new Article(
                    "Stop planks",
                    "Boards dropped into grooves dam a stretch, so that a breach drains only a little of the canal."),
            new Article("The bywash", "A small channel carries surplus water around a lock and feeds the pound below."),
            new Article(
                    "The cill",
                    "A ledge under the top gates can catch the stern of a boat that is going down. Keep forward."),
            new Article(
                    "Contour canals",
                    "Following one height around the hills made a longer route with far fewer locks."),
            new Article(
                    "Toll gauges",
                    "A marked rod showed how deep a boat lay, and so how much cargo there was to charge for."),
            new Article(
                    "Ice boats",
                    "Crews rocked an iron-clad hull from side to side while horses dragged it through the ice."),
            new Article(
                    "Tide locks",
                    "Gates that face both ways hold the canal in at low tide and the sea out at high tide."));

    private Articles() {}
}
