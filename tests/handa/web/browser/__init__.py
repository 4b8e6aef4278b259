"""The page in Chromium. As a package, its tests share one browser, which closes after the last."""
