"""What a scheme's hooks can do. motebed provides these classes while it runs.

A method marked "Routes" needs the scheme's `routes` to be True.
"""

from typing import Any

from . import Facts, Item, Link, Message, Place, Query, Sight


class Node:
    # What a node knows

    def place(self) -> Place:
        """Its id, and where it is now."""

    def field(self) -> tuple[float, float, float, float]:
        """The field's x, y, width and height."""

    def facts(self) -> Facts: ...
    def now(self) -> int: ...

    def energy(self) -> float:
        """The joules in its battery, as measured once a second; or inf."""

    def random(self) -> float:
        """Uniform in [0, 1)."""

    def hash(self, app: int, key: int, draw: int = 0) -> float:
        """Uniform in [0, 1), and the same on every node. Each `draw` gives
        another number for the same key. `app` may be ANY."""

    def setting(self, name: str) -> Any:
        """An int, float, bool or str. A time is in microseconds."""

    def start_timer(self, number: int, delay_us: float) -> None:
        """Timers are numbered from 0 to TIMERS - 1. Starting a running one
        reschedules it. Delays are rounded to whole microseconds."""

    def stop_timer(self, number: int) -> None: ...

    # Neighbours

    def neighbours(self) -> list[Place]:
        """Routes. One to which a send has failed is left out until it is heard
        again."""

    def was_nearest(self, to: Place, since_us: int) -> bool:
        """Routes. For the node that is nearest to a position now: whether it
        has been so ever since this time, as far as it can tell."""

    def link(self, neighbour: int) -> Link: ...

    # Messages

    def send(self, to: int, message: Message) -> None:
        """Sends to a neighbour with retries, and then calls `sent` or
        `failed`. A message to BROADCAST is sent once. One that finds the queue
        full is counted in the metric net.overflow, and dropped."""

    def route(self, to: Place, message: Message) -> None:
        """Routes. Takes a message over several hops. `passing`, or `received`
        if this node is the destination, may run before this returns."""

    def traverse(self, around: Place, message: Message) -> None:
        """Routes. Takes a message once around the face of the planar graph
        that lies towards this place. `passing` runs once at each node,
        beginning with this one, and `received` where the message ends."""

    def rewrite(self, message: Message) -> None:
        """Only in `passing`: the message goes on with these contents."""

    def flood(self, message: Message) -> None:
        """Floods a message to every other node."""

    def flood_within(self, centre: Place, radius: float,
                     message: Message) -> None:
        """Routes. Floods it to the other nodes within a disk."""

    def request(self, to: Place, message: Message) -> None:
        """Routes. Like `route`, but repeats the message until it is answered,
        up to four times. See the hooks `requested` and `replied`. No node sees
        it in `passing` or `overheard`."""

    def reply(self, message: Message) -> None:
        """Only in `requested`. Without it, the reply is empty."""

    def defer(self, delay_us: float, message: Message) -> None:
        """Hands the message to this node's own `received`, after a delay."""

    # Memory

    def store(self, item: Item, ordinal: int = 1, hops: int = 0) -> bool:
        """False if the memory is full or already has the item. `ordinal` is 1
        for an item's first holder, and `hops` is how far it has come."""

    def release(self, id: int, cause: str) -> None: ...

    def free(self) -> int:
        """The free space, in the unit of Facts.capacity."""

    def find(self, id: int) -> Item | None: ...

    def items(self) -> list[Item]:
        """All that is stored, oldest first."""

    def drop(self, item: Item, reason: str) -> None:
        """Says why the node gives up a reading. If no node ever stores it,
        that is its drop_reason."""

    # Queries

    def answer(self, query: Query) -> Query:
        """Sends the matching items in memory to the asker. Replies are routed
        if the scheme `routes`, and otherwise go back the way the query came.
        If you send the query that it returns to further holders, they leave
        out most of what has been sent."""

    def close(self, query: Query, in_doubt: bool = False) -> None:
        """Tells the asker that its query has got where it should. If the
        readings may lie elsewhere, set `in_doubt`, and the asker floods."""

    def matches(self, query: Query, item: Item) -> bool: ...

    def deliver(self, query: Query | None, item: Item) -> None:
        """For a scheme that carries replies itself. The asker delivers each
        item that reaches it, and fragments and codewords are decoded there.
        With no query, any node delivers unasked."""

    # Linear codewords, with the trait CODEWORDS

    def encode(self, reading: Item, generation_us: int) -> Item:
        """The codeword of just this reading. A generation is named by a time
        that has come, which is the codeword's `created_us`. It has at most one
        reading from each source, and a reading is in at most one."""

    def mix(self, a: Item | None, b: Item, factor: int = 1) -> Item:
        """a + factor × b in GF(2^8), which is their XOR if the factor is 1.
        With a setting `bits` of 16, the field is GF(2^16)."""

    def replace(self, old: int, codeword: Item) -> int:
        """Stores a codeword in place of the item with the id `old`, which may
        be 0. Returns its id; or 0 if it does not fit, and `old` stays."""

    def degree(self, codeword: Item) -> int:
        """How many readings it has."""

    def coefficient(self, codeword: Item, source: int) -> int:
        """The factor of that source's reading in it."""

    def sources(self, app: int) -> int:
        """How many nodes sense for this application."""

    # Oracles, for a scheme that `knows`

    def roster(self, index: int) -> Place:
        """A node as it was deployed, by its index in the order of ids."""

    def consult(self, message: Message) -> None:
        """See the hooks `oracle` and `answered`."""

    # Results. Begin names with the scheme's, as in "mine.retries".

    def count(self, metric: str, amount: int = 1) -> None:
        """Adds to a metric of your own, which is summed over the nodes."""

    def observe(self, name: str, subject: int, value: float) -> None:
        """Adds a row to the table `observations`."""

    def log(self, text: object) -> None:
        """Prints a line on standard error, with the node and the time."""


class World:
    """The field, as an oracle sees it."""

    def now(self) -> int: ...
    def nodes(self) -> int: ...

    def look(self, index: int) -> Sight:
        """A node, by its index from 0 in the order of ids."""


class Scenario:
    """Keys are named like "radio.range" or "apps.0.size"."""

    def number(self, key: str) -> float | None:
        """A time is in microseconds. The number of a list is its length."""

    def text(self, key: str) -> str | None: ...

    def refuse(self, key: str, reason: str) -> None:
        """Refuses the scenario, and points to that key's line."""


def _now() -> int:
    """The virtual time, or 0 before the run."""
