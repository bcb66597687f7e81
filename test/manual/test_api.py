from nao_gait.manual.api import api_page

from support import ROOT


def test_the_page_of_offered_names_is_current():
    assert (ROOT / "docs/api.md").read_text(encoding="utf-8") == api_page() + "\n"
