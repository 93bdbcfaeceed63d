13,n" + "ooo23,n" = "ooo13,23,+nao;
