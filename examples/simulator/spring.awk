# A small simulator: reads "name value" lines, and follows a damped spring by the semi-implicit Euler method.
!/^#/ { setting[$1] = $2 }

END {
    position = 1
    print "time position" > "motion.dat"
    for (step = 0; step <= 1000 * setting["duration"]; step++) {
        if (step % 50 == 0)
            print step / 1000, position > "motion.dat"
        speed -= (setting["stiffness"] * position + setting["damping"] * speed) / 1000
        position += speed / 1000
    }
    print "steps taken:", step
    print "final energy:", (speed ^ 2 + setting["stiffness"] * position ^ 2) / 2
}
