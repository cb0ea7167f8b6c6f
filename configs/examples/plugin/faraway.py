"""Keeps each reading where it was sensed, and once more a long way off."""

from math import fmod

import motebed
from motebed import Item, Message, Node, Place


class Faraway(motebed.Scheme):
    name = "faraway"
    settings = {"shift": motebed.Setting(motebed.NUMBER, 0.5, min=0, max=1)}
    routes = True

    def start(self, node: Node) -> None:
        """The twin is a share of the field away, going round the edges."""
        x, y, width, height = node.field()
        shift = node.setting("shift")
        here = node.place()
        self.twin = Place(
            x + fmod(here.x - x + shift * width, width) if width else x,
            y + fmod(here.y - y + shift * height, height) if height else y)
        if here.id == 1:
            node.log(f"my twin is at ({self.twin.x:g}, {self.twin.y:g})")

    def sensed(self, node: Node, item: Item) -> None:
        node.store(item, 1, 0)
        node.route(self.twin, Message(item=item))

    def received(self, node: Node, message: Message) -> None:
        if message.item and node.store(message.item, 2, message.hops):
            node.count("faraway.twins", 1)
