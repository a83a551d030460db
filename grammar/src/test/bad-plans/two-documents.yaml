plan: One
---
plan: Two
