"""Slide decks on reveal.js, made from the lessons. docs/slides.md gives the conventions."""
