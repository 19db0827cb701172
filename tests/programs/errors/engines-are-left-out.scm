#lang racket
(require racket/engine)
