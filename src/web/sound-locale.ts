// Under a POSIX locale Chromium reports a language that Intl refuses, and uPlot then fails as it loads.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en' });
}
