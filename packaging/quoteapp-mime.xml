<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-quoteapp-quote">
    <comment>Life insurance quote</comment>
    <sub-class-of type="application/json"/>
    <icon name="quoteapp"/>
    <glob pattern="*.quote"/>
  </mime-type>
</mime-info>
