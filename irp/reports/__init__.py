"""Results for other people: the HTML report, and saving a result in any format."""

from irp.reports.report import html_report
from irp.reports.saving import save_result

__all__ = ["html_report", "save_result"]
