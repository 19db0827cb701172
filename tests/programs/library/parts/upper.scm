(DEFINE Shouted (QUOTE Loud))
