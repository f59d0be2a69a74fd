"""From sheets to a table whose columns have meanings. Each kind of table declares its fields."""
