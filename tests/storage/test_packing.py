from quoteapp.storage.quotes import packing
from quoteapp.storage.work import Work
from tests.storage.quotes import record


def test_a_list_does_not_unpack_a_quote_that_is_over_the_limit(monkeypatch):
    (work := Work()).save_quote(record())
    monkeypatch.setattr(packing, "MOST_JSON_BYTES", 100)
    ((listed,),) = work.search().clients.values()
    assert listed.warnings == ("This quote is damaged.",)
