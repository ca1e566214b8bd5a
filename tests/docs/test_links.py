"""The links between the pages of the manual lead somewhere."""
import re


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_to_a_page_has_its_page_and_heading(source_tree):
    links = [(page, page.parent / name if name else page, anchor)
             for page in [source_tree / "README.md", *(source_tree / "docs").glob("*.md")]
             for name, anchor in re.findall(r"\]\(((?:docs/)?[\w-]+\.md|(?=#))#?([\w-]*)\)",
                                            page.read_text())]
    assert len(links) > 100
    assert [f"{page.name}: {target.name}#{anchor}" for page, target, anchor in links
            if not target.exists() or anchor and anchor not in anchors(target)] == []
