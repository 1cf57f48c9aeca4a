"""A drawing sheet: views at standard scales, dimensions and tables, written as DXF and as PDF."""
