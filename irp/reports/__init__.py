"""Results for other people: the HTML report, the drivers' sheets, and saving a result in any format."""

from irp.reports.driver_sheets import driver_sheets, save_driver_sheets
from irp.reports.report import html_report
from irp.reports.saving import save_result

__all__ = ["driver_sheets", "html_report", "save_driver_sheets", "save_result"]
