"""Tells the steps of the primal-dual search, which `exact` and three of the paper's share.

Each watcher lets the engine act, and then says what differs from the last step told.
"""

from collections.abc import Callable, Sequence
from typing import Any

from ...graphs.text import counted
from ...kernels.interpreter import interpreted
from ..blossom import driver, events, expansion, trees
from ..blossom.state import NO_FLOOR, Search
from .search_view import SearchView
from .step import Blossom, Edge, Step, edge
from .story import Story, at, beyond
from .watching import Watchers
from .wording import listed, number

_LONGEST_PATH_SPELLED = 8


class SearchNarrator:
    """A subclass sets `view` before the first tree is planted, and says why trees are given up."""

    view: SearchView

    def __init__(self, story: Story) -> None:
        self.story = story

    def watchers(self) -> Watchers:
        return {
            trees.plant: self.plant,
            trees.follow_matched_edge: self._grow,
            trees.join: self._join,
            trees.augment: self._flip_to_root,
            trees.release: self._release,
            events.advance_clock: self._adjust,
            expansion.expand: self._dissolve,
            driver._augment_in_one_pass: self._augment_in_one_pass,
        }

    def why_released(self, before: Step, search: Search) -> str:
        raise NotImplementedError

    def plant(self, call: Callable, search: Search, root: int) -> None:
        call(search, root)
        story, now = self.story, self.view.of_search(search)
        roots = beyond(beyond(now.outer, story.resume("plant").outer), _ends(now.matching))
        who = "is free, so it becomes the root of a tree that looks"
        if len(roots) > 1:
            who = "are free, so each becomes the root of a tree that looks"
        text = f"{story.vertex_list(roots)} {who} for an augmenting path along eligible edges."
        story.tell("plant", now, text, at(roots))

    def _grow(self, call: Callable, search: Search, base: int) -> bool:
        """The base's blossom may just have become inner, and its mate's may now become outer."""
        meets_inner = call(search, base)
        story, before, now = self.story, self.story.last, self.view.of_search(search)
        if not (grown := beyond(now.trees, before.trees)):
            return meets_inner
        inner, mate = self._numbers(base, search.nodes["mate"][base])
        matched, outer = story.path(inner, mate), self._part(now, mate)
        if not (entering := beyond(grown, now.matching)):
            text = f"The matched edge {matched} is eligible, so the tree takes in {outer} as outer."
        else:
            tail, head = entering[0] if entering[0][0] in before.outer else entering[0][::-1]
            text = (
                f"The edge {story.path(tail, head)} is eligible, so the tree takes in"
                f" {self._part(now, head)} as inner"
            )
            if meets_inner:
                text += f", and the matched edge {matched} leads on to another inner vertex."
            elif len(grown) > 1:
                text += f" and, across the matched edge {matched}, {outer} as outer."
            else:
                text += f", but stops there, because the matched edge {matched} is not eligible."
        story.tell("grow", now, text, grown)
        return meets_inner

    def _join(self, _: Callable, search: Search, tail: int, head: int) -> None:
        # The original runs here and below, so that its parts are not told as steps of their own.
        interpreted(trees.join)(search, tail, head)
        story, before, now = self.story, self.story.last, self.view.of_search(search)
        ends = self._numbers(tail, head)
        joins = f"The eligible edge {story.path(*ends)} joins"
        if len(now.matching) > len(before.matching):
            self._tell_augmentation(f"{joins} two trees", now)
            return
        (blossom,) = _blossoms_beyond(now, before)
        nested = [one for one in _roots(before) if one.vertices[0] in blossom.vertices]
        around = f" around {self._blossoms(nested)}" if nested else ""
        text = (
            f"{joins} two {'outer' if ends[0] in before.outer else 'inner'} vertices of one tree,"
            f" so it closes an odd cycle, which shrinks into {self._blossoms([blossom])}{around};"
            " all of it is outer now, since a path can go round the cycle either way."
        )
        story.tell("shrink", now, text, [edge(*ends)])

    def _flip_to_root(self, _: Callable, search: Search, vertex: int) -> None:
        """The vertex has met a free one that is in no tree, or its y has reached the floor."""
        interpreted(trees.augment)(search, vertex)
        story, before, now = self.story, self.story.last, self.view.of_search(search)
        (end,) = self._numbers(vertex)
        if len(now.matching) > len(before.matching):
            (free,) = self._numbers(search.nodes["mate"][vertex])
            cause = f"The eligible edge {story.path(end, free)} reaches a free vertex"
            self._tell_augmentation(cause, now)
            return
        who, path = story.names[end], _flipped_path(before, now)
        floor = f"the floor of {number(now.y[end])}" if now.y[end] else "0"
        text = f"The y of {who} is down to {floor}, at which a vertex may stay free"
        if path:
            text += (
                f", so flipping {self._spelled(path)} matches the root and frees {who} instead,"
                f" which {story.weight_change(before, now)}"
            )
        else:
            text += ", so its search is over"
        story.tell("rest", now, f"{text}{self._spent(now)}.", [*_along(path), *at([end])])

    def _tell_augmentation(self, cause: str, now: Step) -> None:
        story, before = self.story, self.story.last
        path = _flipped_path(before, now)
        change = f"{story.weight_change(before, now)}{self._spent(now)}."
        if len(path) == 2:
            text = f"{cause}, and both its ends are free, so it is matched, which {change}"
        else:
            found = f"{cause}, so {self._spelled(path)} is augmenting: it alternates between"
            found += " unmatched and matched edges, and both its ends are free."
            story.tell("path", before, found, _along(path))
            text = f"Swapping the path's matched and unmatched edges adds one pair, and {change}"
        story.tell("augment", now, text, _along(path))

    def _augment_in_one_pass(self, _: Callable, search: Search, *arguments: Any) -> None:
        driver._augment_in_one_pass(search, *arguments)
        story, before, now = self.story, self.story.last, self.view.of_search(search)
        pairs = counted(len(now.matching) - len(before.matching), "pair")
        text = (
            "The trees have been regrown so often that one depth-first pass takes over: it adds"
            f" {pairs} along disjoint augmenting paths and plants the trees anew, which"
            f" {story.weight_change(before, now)}{self._spent(now)}."
        )
        story.tell("pass", now, text, sorted({*before.matching} ^ {*now.matching}))

    def _adjust(self, call: Callable, search: Search, until: int) -> None:
        call(search, until)
        story, now = self.story, self.view.of_search(search)
        if now.y == story.last.y:
            return
        # The engine also stops for looks that find nothing. Those stops are left out.
        before = story.resume("adjust")
        change = before.y[now.outer[0]] - now.y[now.outer[0]]
        moves = [f"each outer y falls by {number(change)}"]
        moves += ["each inner y rises as much"] if now.inner else []
        for side, vertices, verb in (("outer", now.outer, "rises"), ("inner", now.inner, "falls")):
            if any(root.vertices[0] in vertices for root in _roots(now)):
                moves.append(f"each {side} root blossom's z {verb} by {number(2 * change)}")
        outcome, focus = self._reached(search, before, now, until)
        text = f"No eligible edge takes the search further, so {listed(moves)}, until {outcome}."
        story.tell("adjust", now, text, focus)

    def _reached(
        self, search: Search, before: Step, now: Step, until: int
    ) -> tuple[str, list[Edge]]:
        """What has ended a dual adjustment."""
        story, outcomes, floor = self.story, [], int(search.status["floor"][0])
        if edges := beyond(now.eligible, before.eligible):
            outcomes.append(f"{story.edge_list(edges)} become{'s' * (len(edges) == 1)} eligible")
        if spent := [one for one in _roots(now) if one.z == 0]:
            outcomes.append(f"the z of {self._blossoms(spent)} is 0")
        lowest = min(now.y[vertex] for vertex in now.outer)
        resting = []
        if floor != NO_FLOOR and lowest == floor * self.view.unit:
            resting = [vertex for vertex in now.outer if now.y[vertex] == lowest]
            outcomes.append(f"the y of {story.vertex_list(resting)} is {number(lowest)}")
        elif search.status["now"][0] == until or not outcomes:
            outcomes.append(f"the least outer y is {number(lowest)}")
        return ", and ".join(outcomes), [*edges, *at(resting)]

    def _dissolve(self, _: Callable, search: Search, vertex: int) -> None:
        interpreted(expansion.expand)(search, vertex)
        story, before, now = self.story, self.story.last, self.view.of_search(search)
        gone = _blossoms_beyond(before, now)
        blossom = next(one for one in gone if self.view.vertices[vertex] in one.vertices)
        text = (
            f"The inner blossom {story.vertex_set(blossom.vertices)} has z = 0, and no z may fall"
            " below that, so it dissolves into its parts"
        )
        if others := [one for one in gone if one is not blossom]:
            text += f", as {'does' if len(others) == 1 else 'do'} {self._blossoms(others)}"
        if left := beyond([*before.outer, *before.inner], [*now.outer, *now.inner]):
            text += f"; the tree lets go of {story.vertex_list(sorted(left))}"
        story.tell("dissolve", now, f"{text}.", at(blossom.vertices))

    def _release(self, call: Callable, search: Search, root: int) -> None:
        call(search, root)
        why = self.why_released(self.story.resume("release"), search)
        now = self.view.of_search(search)
        self.story.tell("release", now, f"{why}{self._spent(now)}.")

    def _spent(self, now: Step) -> str:
        """Blossoms that have gained no z do not outlive their tree."""
        gone = _blossoms_beyond(self.story.last, now)
        if not gone:
            return ""
        return f"; with z = 0, {self._blossoms(gone)} dissolve{'s' * (len(gone) == 1)}"

    def _numbers(self, *in_search: int) -> list[int]:
        return [self.view.vertices[vertex] for vertex in in_search]

    def _part(self, state: Step, vertex: int) -> str:
        """A vertex, or the root blossom that it lies in."""
        around = [one for one in state.blossoms if vertex in one.vertices]
        return self._blossoms(around[:1]) if around else self.story.names[vertex]

    def _blossoms(self, blossoms: Sequence[Blossom]) -> str:
        if len(blossoms) > 2:
            return f"{len(blossoms)} blossoms"
        sets = listed([self.story.vertex_set(one.vertices) for one in blossoms])
        return f"the blossom{'s' * (len(blossoms) > 1)} {sets}"

    def _spelled(self, path: list[int]) -> str:
        if len(path) <= _LONGEST_PATH_SPELLED:
            return f"the path {self.story.path(*path)}"
        first, last = self.story.names[path[0]], self.story.names[path[-1]]
        return f"the path of {len(path) - 1} edges from {first} to {last}"


def _ends(edges: Sequence[Edge]) -> list[int]:
    return [end for one in edges for end in one]


def _along(path: list[int]) -> list[Edge]:
    return list(map(edge, path, path[1:]))


def _flipped_path(before: Step, after: Step) -> list[int]:
    """The vertices of the path on which two matchings differ, from an end that was free."""
    mates = [{**dict(one.matching), **{v: u for u, v in one.matching}} for one in (before, after)]
    path = sorted(mates[1].keys() - mates[0].keys())[:1]
    while path and path[-1] in mates[len(path) % 2]:
        path.append(mates[len(path) % 2][path[-1]])
    return path


def _roots(state: Step) -> list[Blossom]:
    roots: list[Blossom] = []
    for blossom in state.blossoms:
        if not roots or blossom.vertices[0] not in roots[-1].vertices:
            roots.append(blossom)
    return roots


def _blossoms_beyond(state: Step, other: Step) -> list[Blossom]:
    known = {blossom.vertices for blossom in other.blossoms}
    return [blossom for blossom in state.blossoms if blossom.vertices not in known]
