"""usage: oxigraph.py DATA.nt SUFFIX QUERY...

Loads the data, and answers each query into a file of CSV beside it. Prints the seconds of each step, one a line.
"""
import sys
import time
from pathlib import Path

from pyoxigraph import QueryResultsFormat, RdfFormat, Store


def main(data: str, suffix: str, *queries: str) -> None:
    start = time.perf_counter()
    store = Store()
    store.bulk_load(path=data, format=RdfFormat.N_TRIPLES)
    print(time.perf_counter() - start)
    for query in queries:
        start = time.perf_counter()
        store.query(Path(query).read_text()).serialize(query + suffix, QueryResultsFormat.CSV)
        print(time.perf_counter() - start)


main(*sys.argv[1:])
