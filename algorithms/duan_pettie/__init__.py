"""Duan and Pettie's algorithms: Sections II, III and IV of FOCS 2010, and JACM 2014."""
