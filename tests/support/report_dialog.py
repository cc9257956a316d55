"""The report, as a browser test gets it."""

from pypdf import PdfReader


def download_report(page):
    """Make the PDF with the dialog's usual sections. Gives the text of its summary and of each page."""
    page.get_by_role("button", name="Report", exact=True).click()
    with page.expect_download(timeout=300_000) as download:
        page.get_by_role("button", name="Make the PDF").click()
    pages = [" ".join(each.extract_text().split()) for each in PdfReader(download.value.path()).pages]
    return next(text for text in pages if "Leading causes" in text), pages
