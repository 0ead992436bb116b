"""Networks and results, written for other programs."""

from smss_core.export.safe_csv import csv_bytes, csv_text

__all__ = ["csv_bytes", "csv_text"]
