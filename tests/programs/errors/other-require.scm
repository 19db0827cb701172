#lang racket/base
(require racket/list)
