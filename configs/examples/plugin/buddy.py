"""Keeps a second copy of each reading at the roomiest neighbour.

It uses no positions. Nodes advertise their free memory, and a query spreads
from neighbour to neighbour.
"""

import motebed
from motebed import SECOND, Item, Message, Node, Query

ADVERT, COPY, QUERY, SPREAD = range(4)


class Buddy(motebed.Scheme):
    name = "buddy"
    settings = {"advertise": motebed.Setting(motebed.TIME, "20s", min=1)}

    def start(self, node: Node) -> None:
        self.free: dict[int, int] = {}  # by neighbour, as last advertised
        self.seen: set[tuple[int, int, int]] = set()  # rounds of queries
        self.adverts = 0
        wait = node.facts().ready_us - node.now()
        node.start_timer(0, max(wait, 0) + self.jitter(node))

    def jitter(self, node: Node) -> float:
        return node.random() * 50 * node.facts().hop_us

    def timer(self, node: Node, number: int) -> None:
        """The first adverts come quickly, so that storing can begin."""
        node.send(motebed.BROADCAST,
                  Message(ADVERT, data=node.free(), quiet=True))
        self.adverts += 1
        period = node.setting("advertise") if self.adverts > 2 else SECOND
        node.start_timer(0, period + self.jitter(node))

    def sensed(self, node: Node, item: Item) -> None:
        node.store(item, 1, 0)
        self.send_copy(node, item)

    def send_copy(self, node: Node, item: Item) -> None:
        roomiest = max(self.free, key=self.free.__getitem__, default=None)
        if roomiest is None or self.free[roomiest] <= 0:
            node.drop(item, "no neighbour with room")
            return
        self.free[roomiest] -= 1
        node.send(roomiest, Message(COPY, item=item))

    def failed(self, node: Node, neighbour: int, message: Message) -> None:
        self.free.pop(neighbour, None)
        if message.item:
            self.send_copy(node, message.item)

    def asked(self, node: Node, query: Query) -> bool:
        self.take_query(node, query)
        return True

    def take_query(self, node: Node, query: Query) -> None:
        """Replies go back along the hops by which the query came."""
        key = (query.request, query.app, query.round)
        if key not in self.seen:
            self.seen.add(key)
            node.defer(self.jitter(node), Message(SPREAD, query=query))

    def received(self, node: Node, message: Message) -> None:
        if message.type == ADVERT:
            self.free[message.origin] = message.data
        elif message.type == COPY and message.item:
            node.store(message.item, 2, 1)
        elif message.type == QUERY and message.query:
            self.take_query(node, message.query)
        elif message.type == SPREAD and message.query:
            node.send(motebed.BROADCAST, Message(QUERY, query=message.query))
            node.answer(message.query)

    def finish(self, node: Node) -> None:
        node.observe("buddy.neighbours", node.place().id, len(self.free))
