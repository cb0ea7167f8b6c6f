"""The interface for writing a storage scheme in Python.

A plugin is a file with one subclass of `Scheme`. Each node gets an instance of
it, and a copy of the file's module, so nodes share nothing. This file has the
hooks and the values; `_native.pyi` has what a `Node` can do.

Times are whole virtual microseconds, and lengths are metres.
"""

from __future__ import annotations

from math import nan
from types import MappingProxyType
from typing import Any, ClassVar, Mapping, NamedTuple

from ._native import Node as Node, Scenario as Scenario, World as World

SECOND = 1_000_000
BROADCAST = 0xFFFF  # for Node.send
NEAREST = NOBODY = 0xFFFE  # in place of a node's id
ANY = -1
CODEWORD = 255  # an item's `fragment`
TIMERS = 8
DATA_LIMIT = 1024

# A message's purpose, by which the results count its frames. By default one
# with a query is for retrieving, one with an item for storing, and any other
# for upkeep.
BY_CONTENTS, UPKEEP, STORING, RETRIEVING = range(4)

# A scheme's traits, to be joined with |.
CODEWORDS = 1 << 1  # it stores them. Every node is told which nodes sense.
ROOT = 1 << 2  # every node is told the id of the node `network.root`
SINK = 1 << 3  # and its position. That node's memory has no limit.
ENERGY = 1 << 9  # it calls Node.energy

# The types of settings.
WHOLE, NUMBER, TIME, FLAG, TEXT = range(5)


class Mistake(Exception):
    """A call broke a rule. The run ends even if this is caught."""


class Place(NamedTuple):
    """A node and its position, or whichever node is nearest to a position."""

    x: float
    y: float
    id: int = NEAREST

    def __hash__(self) -> int:
        """A NaN would hash by its address."""
        return hash((self.x, self.y, self.id) if self.x == self.x else self.id)


class Item(NamedTuple):
    """A reading, a fragment of one, or a codeword. Pass it on unchanged."""

    id: int
    created_us: int
    key: int
    source: int
    reading_size: int
    app: int  # its index in the scenario's `apps`
    fragment: int  # -1 for a whole reading, or CODEWORD
    data: bytes
    value: float | None  # the number that was sensed
    x: float | None  # where it was sensed, if some query selects by `region`
    y: float | None


class Query(NamedTuple):
    """A request for one application's readings. Pass it on unchanged."""

    request: int  # its row in the table `requests`
    asker: Place
    app: int
    key: int  # or ANY
    since_us: int  # sensed at or after this,
    until_us: int  # and before this
    least: float  # the values, ends included; infinite if any will do
    most: float
    round: int  # how often it has been asked before
    encoded: bytes


class Message(NamedTuple):
    """What one node sends to another.

    `data` may be None, a bool, an int of 64 bits, a float, a str, bytes, a
    Place, an Item or a Query, or tuples, lists, sets and dicts of these. Bytes
    go on the air as they are, and the rest as MessagePack, in at most
    DATA_LIMIT bytes. Any other named tuple arrives as a plain one. motebed
    follows only `item` to explain a drop, and only `query` for a way back.

    A `quiet` broadcast wakes no node, which makes a run much faster. Its
    `received` runs just before the node's next hook, with the clock showing
    when it came. It may change the scheme's attributes, but may not send,
    store, record or set a timer.
    """

    type: int = 0  # from 0 to 255, for the scheme's own use
    item: Item | None = None
    data: Any = None
    query: Query | None = None
    purpose: int = BY_CONTENTS
    quiet: bool = False

    # These are filled in on arrival. Each call that sends a message begins
    # them afresh. Hops are not counted for a flooded message.
    origin: int = NOBODY
    hops: int = 0
    target: Place = Place(nan, nan)  # where it was routed or sent to
    previous: int = NOBODY  # the neighbour that it has just come from
    rssi_dbm: float | None = None  # of that hop, on a radio with path loss


class Setting(NamedTuple):
    """A key under `storage`, which is checked and swept like any other."""

    type: int  # WHOLE, NUMBER, TIME, FLAG or TEXT
    default: object = None  # as in a scenario, such as "30s"; None: required
    min: float = 0  # in seconds for a time
    max: float = 0  # 0 sets no limit
    help: str | None = None
    choices: tuple[str, ...] = ()  # for a text: the words that it may be


class Facts(NamedTuple):
    class_name: str  # "" if the node is in no class
    restarts: int  # 0 in its first life
    capacity: int  # of its memory, in items or bytes, as the scenario counts
    apps: int  # how many applications there are
    reading_size: int  # the largest that any of them takes, in bytes
    range: float  # within which its links are good; 0 if that is not known
    hop_us: int  # a generous time for one hop on this MAC
    ready_us: int  # from when it knows its neighbours, and hears broadcasts
    root: Place  # see ROOT; otherwise its id is NOBODY
    nodes: int  # in the field, if the scheme `knows`; otherwise 0


class Link(NamedTuple):
    heard_us: int  # when the neighbour was last heard, or -1
    rssi_dbm: float | None  # the recent mean
    quality: float | None  # the share of transmissions that it acknowledged


class Sight(NamedTuple):
    """A node, as an oracle sees it."""

    place: Place  # as deployed
    alive: bool
    room: int  # the copies that it can hold. A sink has none.
    held: int


class Scheme:
    """Only `name` and `sensed` are required. A hook that you do not define is
    never called. After a power cut the node gets a new instance."""

    name: ClassVar[str]  # for `storage.scheme`
    settings: ClassVar[Mapping[str, Setting]] = MappingProxyType({})
    traits: ClassVar[int] = 0

    # Set this to call the methods marked "Routes". Nodes then send beacons.
    routes: ClassVar[bool] = False

    # Set this to accept `storage.coding`; Node.store then keeps a fragment.
    takes_coding: ClassVar[bool] = False

    # Declares knowledge that a real sensor would lack, as in "where every node
    # is". Node.roster and Node.consult need it.
    knows: ClassVar[str | None] = None

    def start(self, node: Node) -> None:
        """The node has booted."""

    def sensed(self, node: Node, item: Item) -> None:
        """The node has taken a reading."""

    def received(self, node: Node, message: Message) -> None:
        """A message has reached its destination."""

    def timer(self, node: Node, number: int) -> None:
        """A timer has fired."""

    def sent(self, node: Node, neighbour: int, message: Message) -> None:
        """A neighbour has acknowledged Node.send."""

    def failed(self, node: Node, neighbour: int, message: Message) -> None:
        """A neighbour has not acknowledged Node.send, after all retries."""

    def passing(self, node: Node, message: Message) -> bool:
        """The node is about to forward a routed message, its own included, or
        is on the face that one traverses. Return whether it goes on."""
        return True

    def overheard(self, node: Node, message: Message) -> None:
        """The node has heard a message of one frame that was sent or routed to
        another, whose id is in `target`. Each retry is heard again."""

    def requested(self, node: Node, request: Message) -> None:
        """Serves Node.request, perhaps twice, and may call Node.reply."""

    def replied(self, node: Node, request: Message,
                reply: Message | None) -> None:
        """Runs once for each request. `reply` is None if none came."""

    def asked(self, node: Node, query: Query) -> bool:
        """The node asks for readings, as the scenario's `collect` says. Send
        the query towards them and return True, or return False to have it
        flooded. It is asked again until no reply is missing and a round brings
        no new holder. If no node replies at all, it is flooded."""
        return False

    def finish(self, node: Node) -> None:
        """The run is over. The node may only count, observe and log."""

    def check(self, scenario: Scenario) -> None:
        """Runs once, before any node starts, and may call Scenario.refuse."""

    def oracle(self, world: World, question: Message) -> int:
        """Runs in the broker, on an instance of its own, with the message
        that a node consults it with, less its item and query."""
        return 0

    def answered(self, node: Node, message: Message, answer: int) -> None:
        """Gets that message back a microsecond later, with the answer."""
