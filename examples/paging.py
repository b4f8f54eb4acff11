"""How many times as often as the best offline policy can LRU miss, in a cache with k slots?

LRU evicts the page that was used least recently. The offline optimum knows the future, so it is the cheapest
run of an automaton that may evict any page. A miss costs 1.
"""

import quaksmt as qs


def competitive_ratio(k, pages):
    def lru(cache):
        for page in range(pages):
            others = [other for other in cache if other != page]
            yield f"p{page}", int(page not in cache), (page, *others)[:k]

    def any_policy(cache):
        for page in range(pages):
            if page in cache:
                yield f"p{page}", 0, cache
            else:
                yield from ((f"p{page}", 1, cache - {old} | {page}) for old in cache)

    online = qs.Automaton.explore(tuple(range(k)), lru, "LimSupAvg")
    offline = qs.Automaton.explore(frozenset(range(k)), any_policy, "LimSupAvg")
    return qs.ratio(online, qs.cheapest(offline))


if __name__ == "__main__":
    for k in 1, 2, 3:
        print(f"k = {k}: ratio {competitive_ratio(k, pages=k + 2).value}")
